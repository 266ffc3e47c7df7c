"""The interactive map: a Leaflet page in Qt WebEngine, fed from the document."""
