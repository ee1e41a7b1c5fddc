"""Projects, audio, labels and clips on their way to and from the disk."""
