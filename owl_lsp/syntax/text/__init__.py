"""What functional and Manchester syntax share: documents, blocks, names and errors."""
