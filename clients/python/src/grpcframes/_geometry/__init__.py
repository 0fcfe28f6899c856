"""GeoDataFrames. geopandas and pyproj are imported only once a caller has passed one."""
