"""Lower bounds for the batch shop, from mixed-integer programs."""
