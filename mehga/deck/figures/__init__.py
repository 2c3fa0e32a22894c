"""The course's interactive figures. Each is named in `slides.FIGURES`, and in both kinds/figure modules."""
