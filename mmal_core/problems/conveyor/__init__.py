"""Line length, stations and task duplication on a conveyor: Mohebalizadehgashti (2016)."""
