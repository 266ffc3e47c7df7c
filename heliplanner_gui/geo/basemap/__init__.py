"""The built-in map and its gazetteer."""

CREDIT = "Map data: GSHHG, Natural Earth, GeoNames (CC BY 4.0)"
