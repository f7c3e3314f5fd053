"""What the workflow's rules need to know: what a config asks for, and what is out of date."""
