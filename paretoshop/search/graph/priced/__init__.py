"""The priced annealing: a long search for shops with setups, in which a machine's time has a price."""
