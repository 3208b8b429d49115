// What the bundler supplies, and the compiler cannot see.
declare module '*.css';

declare module 'world-atlas/countries-50m.json' {
  const topology: Parameters<typeof import('topojson-client').feature>[0];
  export default topology;
}
