"""The network that scores frames as word edges, with its weights and their credits."""
