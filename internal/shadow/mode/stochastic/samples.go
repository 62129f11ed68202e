package stochastic

// Samples is the number of samples. The overlay changes it for -samples.
const Samples = 3
