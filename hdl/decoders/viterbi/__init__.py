"""The Viterbi decoder, a file for each stage."""
