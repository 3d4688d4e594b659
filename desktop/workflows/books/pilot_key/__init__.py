"""Brookfield Rail rule 5003 as procedures."""
