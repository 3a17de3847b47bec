"""The tabu search for makespan and maximum lateness."""
