"""Each command's job as a function from paths or arrays to plain values. `wordwarp` exports them."""
