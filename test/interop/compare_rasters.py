"""Holds a reference layer against its source as GDAL reads that: the stored file, and a WMS map in Web Mercator.

Reads {source, stored, url, layer, crs?} as JSON. The CRS is for a source that names none.
"""
import io
import json
import sys
from urllib.parse import urlencode
from urllib.request import urlopen

import numpy as np
from osgeo import gdal
from PIL import Image

gdal.UseExceptions()
gdal.PushErrorHandler("CPLQuietErrorHandler")
gdal.SetConfigOption("GDAL_PAM_ENABLED", "NO")


def fetch(url, **parameters):
    return urlopen(
        f"{url}/wms?{urlencode({'VERSION': '1.1.1', 'SRS': 'EPSG:3857', 'FORMAT': 'image/png', **parameters})}"
    ).read()


def compare(source, stored, url, layer, crs=None):
    theirs, ours = gdal.Open(source), gdal.Open(stored)
    is_dem = ours.RasterCount == 1
    options = (
        {"rgbExpand": "rgba"}
        if theirs.GetRasterBand(1).GetColorTable()
        else {"unscale": is_dem, "outputType": gdal.GDT_Float32 if is_dem else gdal.GDT_Unknown}
    )
    theirs = gdal.Translate("", theirs, format="MEM", outputSRS=crs, **options)
    result = {}
    if ours.GetGeoTransform() == theirs.GetGeoTransform() or np.allclose(
        ours.GetGeoTransform(), theirs.GetGeoTransform(), rtol=1e-12
    ):
        shown = theirs.GetRasterBand(1).GetMaskBand().ReadAsArray() > 0
        bands = [1] if is_dem or theirs.RasterCount < 3 else [1, 2, 3]
        result["valueError"] = max(
            float(
                np.abs(ours.GetRasterBand(b).ReadAsArray().astype(float) - theirs.GetRasterBand(b).ReadAsArray())[
                    shown
                ].max()
            )
            for b in bands
        )
        result["maskError"] = float(np.mean((ours.GetRasterBand(1).GetMaskBand().ReadAsArray() > 0) != shown))

    # Where the server puts the edges and the content: 8 pixels to one of the source's, at each corner and the middle.
    to_mercator = gdal.Transformer(theirs, None, ["DST_SRS=EPSG:3857"])

    def place(column, row):
        return np.array(to_mercator.TransformPoint(0, column, row)[1][:2])

    width, height = theirs.RasterXSize, theirs.RasterYSize
    pixel = np.hypot(*(place(width / 2, height / 2) - place(width / 2 + 0.5, height / 2))) * 2
    full = gdal.Translate(
        "",
        theirs,
        format="MEM",
        bandList=[1],
        outputType=gdal.GDT_Byte,
        scaleParams=[[0, 1, 255, 255]],
        noData="none",
        maskBand="none",
    )
    full.GetRasterBand(1).WriteArray(theirs.GetRasterBand(1).GetMaskBand().ReadAsArray())
    rows, columns = np.nonzero(full.ReadAsArray())
    shifts = []
    for pick in [np.argmin(columns + rows), np.argmax(columns + rows)]:
        centre = place(columns[pick] + 0.5, rows[pick] + 0.5)
        box = np.concatenate([centre - 6 * pixel, centre + 6 * pixel])
        expected = (
            gdal.Warp(
                "", full, format="MEM", dstSRS="EPSG:3857", outputBounds=box, width=96, height=96, errorThreshold=0
            ).ReadAsArray()
            > 0
        )
        image = fetch(
            url, REQUEST="GetMap", LAYERS=layer, BBOX=",".join(map(str, box)), WIDTH=96, HEIGHT=96, TRANSPARENT="TRUE"
        )
        drawn = np.array(Image.open(io.BytesIO(image)).convert("RGBA"))[..., 3] > 0
        # A corner that moves by some distance moves the centre of its quadrant by half of that.
        shifts.append(
            2 * np.hypot(*(np.argwhere(drawn).mean(0) - np.argwhere(expected).mean(0))) / 8 if drawn.any() else 99
        )
    result["shiftPixels"] = float(max(shifts))
    return result


print(json.dumps(compare(**json.load(sys.stdin))))
