"""What a job runs on: its command line, its log and record, and its processes."""
