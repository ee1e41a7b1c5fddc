"""Files that ship with WordWarp: the icon and the demo vocabulary."""
