"""The analog front end: waveforms to samples, samples to phasors."""
