"""The parts that the encoders and the decoder of sparse codes share."""
