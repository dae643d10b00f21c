"""The one place where text, HTML, SVG and plots are made, and where users' text is escaped."""
