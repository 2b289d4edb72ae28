/** PDFium is not part of the browser's build, so no page is drawn. */
export class Rasteriser {
  static load(): Promise<Rasteriser> {
    return Promise.resolve(new Rasteriser());
  }

  async *pagesOf(): AsyncGenerator<never, void> {}
}
