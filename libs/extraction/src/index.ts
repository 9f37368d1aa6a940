export { openOcr, type Ocr, type OcrSettings } from './ocr/open-ocr.js';
export {
  EXTRACTION_LIMITS,
  UnreadableFile,
  type ExtractedText,
  type ExtractionLimits,
  type Fault,
} from './protocol.js';
export { ExtractionError, TextExtractor, type ExtractableFile } from './text-extractor.js';
