"""The mathematics: codes, plans, certificates and designs. It does not import Amaranth."""
