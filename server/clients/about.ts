/** How the service names itself in every protocol. */
export const ABOUT = { title: 'radarscan', description: 'Maps from ship-borne radar. Not for navigation.' };
