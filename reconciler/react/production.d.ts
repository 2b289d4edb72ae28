declare module 'react-reconciler/cjs/react-reconciler.production.js' {
  export default function createReconciler(config: object): unknown;
}
