from hypothesis import HealthCheck, settings

from mehga.environment.resources import collect_garbage_rarely

collect_garbage_rarely()

# Seeded, and without deadlines: a first call may compile a kernel.
settings.register_profile(
    "mehga", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("mehga")
