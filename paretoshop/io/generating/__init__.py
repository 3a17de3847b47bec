"""Made-up features that the generators can add to any shop."""
