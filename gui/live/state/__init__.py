"""What Live is doing, apart from any widget: its input, recognition, enrolment and filed takes."""
