import type { Box } from '../../../processing/geodesy/box.ts';
import { type Crs, resolveCrs, WGS84 } from '../../../processing/geodesy/crs.ts';
import { GAUSS_KRUEGER_ZONES, gaussKruegerCode } from '../../../processing/geodesy/epsg.ts';
import { inAuthorityOrder } from '../axis-order.ts';

/** All that differs between the two versions. */
export const DIALECTS = {
  '1.3.0': {
    version: '1.3.0',
    crs: 'CRS',
    pixel: ['I', 'J'],
    capabilitiesType: 'text/xml',
    exceptionType: 'text/xml',
    exceptions: { xml: 'XML', inImage: 'INIMAGE', blank: 'BLANK' },
  },
  '1.1.1': {
    version: '1.1.1',
    crs: 'SRS',
    pixel: ['X', 'Y'],
    capabilitiesType: 'application/vnd.ogc.wms_xml',
    exceptionType: 'application/vnd.ogc.se_xml',
    exceptions: {
      xml: 'application/vnd.ogc.se_xml',
      inImage: 'application/vnd.ogc.se_inimage',
      blank: 'application/vnd.ogc.se_blank',
    },
  },
} as const;

export type Dialect = (typeof DIALECTS)[keyof typeof DIALECTS];

/** The highest version that is not above the one asked for; else the lowest. */
export function negotiated(version: string | undefined): Dialect {
  const [major, minor = 0] = (version ?? '').split('.').map(Number);
  return DIALECTS[version && (major < 1 || (major === 1 && minor < 3)) ? '1.1.1' : '1.3.0'];
}

export const CRS_84 = 'CRS:84';

/** Offered for every layer, besides its own. */
export const COMMON_CRS_IDS = [
  'EPSG:3857',
  ...GAUSS_KRUEGER_ZONES.map((zone) => `EPSG:${gaussKruegerCode(zone)}`),
  'EPSG:25832',
  'EPSG:4326',
  CRS_84,
];

export function crsOfId(id: string): Crs {
  return id === CRS_84 ? WGS84 : resolveCrs(id);
}

/** Between easting first and a request's order, either way. Version 1.1.1 and CRS:84 always have the easting first. */
export function inWmsOrder(box: Box, crsId: string, { version }: Dialect): Box {
  return version === '1.3.0' && crsId !== CRS_84 ? inAuthorityOrder(box, crsOfId(crsId)) : box;
}
