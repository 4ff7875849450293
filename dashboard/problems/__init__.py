"""One folder a problem, each with the same roles.

`presenter` holds its words, figures and defaults, `charts` its charts, `lesson` its lesson, and `views` the parts of
its page. Shared code reaches a folder only through `dashboard.registry`.
"""
