"""The Live workspace: enrolling a vocabulary, and recognising words as they are spoken."""
