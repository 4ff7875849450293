"""Task assignment with walking workers and equipment: Hashemi-Petroodi, Thevenin, Kovalev and Dolgui (2022)."""
