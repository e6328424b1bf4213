// The baseline: what the runtime costs before any of our code loads.
