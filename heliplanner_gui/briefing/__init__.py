"""What is handed to crews: the map page, the Gantt drawing and the PDF."""
