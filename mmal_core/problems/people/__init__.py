"""Who works where: a station for each person present, and the shortest cycle that their skills allow."""
