"""A second search for models, which learns from its clashes but cannot count."""
