"""One reproduction for each paper. Each prints the published figure, the paper's method here, and the default."""
