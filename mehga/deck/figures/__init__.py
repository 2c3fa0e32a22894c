"""The course's interactive figures. Each has a script in ../player/figures/."""
