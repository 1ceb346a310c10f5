"""The planner's and the engineer's questions: floors, height limits, power limits, surveys."""
