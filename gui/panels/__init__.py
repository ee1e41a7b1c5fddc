"""The panels beside the workspaces: the word list at the left, the recipe at the right."""
