export { EXTRACTION_LIMITS, type ExtractedText, type ExtractionLimits } from './protocol.js';
export { TextExtractor, type ExtractableFile } from './text-extractor.js';
