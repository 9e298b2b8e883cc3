"""The Viterbi decoder of a convolutional code."""
