"""HermiT as a fallback, in a Java process."""
