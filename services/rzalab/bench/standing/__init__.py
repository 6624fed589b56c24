"""A standing lab: a substation that keeps pace with the wall clock, and is watched and worked over MQTT."""
