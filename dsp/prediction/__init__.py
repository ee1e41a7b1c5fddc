"""Linear prediction: all-pole models of frames, and speech made from them."""
