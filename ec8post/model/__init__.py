"""What was read: settings, frame, forces, schedule and materials. Validated once, here; N and mm after it.

`build` takes a `source.Source` to a `model.Model`, in this order:

    settings    settings_parsing (each on its own), settings_checks (together)
    cells       cleaning, with numbers and units, by the columns of schema; spelling
    frame       assignments, frame
    schedule    schedule_parsing, with notation; fit; agreement (with the frame)
    forces      loading, turning, cases, equilibrium, plausibility

Each step adds what it finds to one `faults.Faults`.
"""
