"""The parts of a report, in their order, by the name that `mmal report --parts` takes."""

PARTS = {
    "summary": "Summary",
    "details": "Charts and figures",
    "diagram": "Precedence diagram",
    "work-sheets": "Work sheets",
    "inputs": "Inputs",
}
