"""What was read: settings, frame, forces, schedule and materials. Validated once, here; N and mm after it."""
