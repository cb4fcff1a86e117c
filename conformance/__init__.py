"""Compares Afluente with Cobre and Novomodelo, on cases written in each release's own format."""
