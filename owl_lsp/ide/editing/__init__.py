"""The everyday features of an editor. None of them needs a reasoner.

What takes time in proportion to a file is an iterator, so that its caller can pause and stop it.
"""
