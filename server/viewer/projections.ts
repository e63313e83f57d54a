import Projection from 'ol/proj/Projection.js';
import { addCoordinateTransforms, addProjection, get } from 'ol/proj.js';
import { type Crs, WEB_MERCATOR } from '../../processing/geodesy/crs.ts';
import { gaussKruegerZoneOf } from '../../processing/geodesy/epsg.ts';

/** Teaches OpenLayers a CRS through the processor's own geodesy, so that lines and tiles agree. */
export function projectionOf(crs: Crs): Projection {
  const known = crs.epsg === 3857 ? get(crs.id) : get(`radarscan:${crs.id}`);
  if (known) return known;
  // Under a name of its own: OpenLayers has its own idea of UTM, and of axis order.
  const projection = new Projection({
    code: `radarscan:${crs.id}`,
    units: 'm',
    getPointResolution: (resolution) => resolution,
  });
  addProjection(projection);
  addCoordinateTransforms(
    'EPSG:4326',
    projection,
    ([lon, lat]) => crs.fromWgs84(lon, lat),
    ([x, y]) => crs.toWgs84(x, y),
  );
  addCoordinateTransforms(
    'EPSG:3857',
    projection,
    ([x, y]) => crs.fromWgs84(...WEB_MERCATOR.toWgs84(x, y)),
    ([x, y]) => WEB_MERCATOR.fromWgs84(...crs.toWgs84(x, y)),
  );
  return projection;
}

export function shortNameOf(crs: Crs): string {
  const zone = gaussKruegerZoneOf(crs.epsg);
  if (crs.epsg === 3857) return 'Web Mercator';
  return zone ? `Gauss-Krüger zone ${zone}` : crs.name;
}

export function positionText(crs: Crs, x: number, y: number): string {
  const [lonDeg, latDeg] = crs.toWgs84(x, y);
  const degrees = `${Math.abs(latDeg).toFixed(5)}° ${latDeg < 0 ? 'S' : 'N'}  ${Math.abs(lonDeg).toFixed(5)}° ${lonDeg < 0 ? 'W' : 'E'}`;
  return crs.epsg === 3857 ? degrees : `E ${x.toFixed(0)}  N ${y.toFixed(0)}   ${degrees}`;
}
