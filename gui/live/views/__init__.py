"""The plots of the Live workspace."""
