"""The frame around the workspaces: files, menus, messages and dialogs."""
