"""The Compare workspace: why the recogniser chose as it did."""
