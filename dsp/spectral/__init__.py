"""Analysis through the Fourier transform: spectra, filter banks and cepstra."""
