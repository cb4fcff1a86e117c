"""Compares Afluente with Cobre, on cases written in each Cobre release's own format."""
