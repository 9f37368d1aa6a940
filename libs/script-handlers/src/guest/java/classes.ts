// Every class that `Java.type` and qualified names can give.
import * as builders from '../builders.js';
import * as components from '../domain/components.js';
import * as definitions from '../domain/definitions.js';
import { DocumentFile } from '../domain/files.js';
import { Id } from '../domain/id.js';
import * as search from '../domain/search.js';
import { Tag, Tags } from '../domain/tags.js';
import { ENUMS } from '../enums.js';
import * as exceptions from '../exceptions.js';
import { Ids, RuleUtil } from '../rule-util.js';
import { InternalFeatures } from '../services/unsupported.js';
import { Base64, Charset, StandardCharsets } from './bytes.js';
import * as collections from './collections.js';
import { SimpleDateFormat } from './date-format.js';
import { HttpClient, HttpRequest, HttpResponse } from './http.js';
import * as io from './io.js';
import { ObjectMapper } from './jackson.js';
import * as lang from './lang.js';
import { SSLContext } from './ssl.js';
import { JavaString } from './string.js';
import { Duration, Locale, TimeZone } from './time.js';
import { AuthenticatedUser, JWTTokenHelper } from './tokens.js';
import { URI, URLDecoder, URLEncoder } from './uri.js';
import { UUID } from './uuid.js';

type Classes = Record<string, unknown>;

function classesIn(module: object): Classes {
  return Object.fromEntries(Object.entries(module).filter(([name]) => /^[A-Z]/.test(name)));
}

function inPackage(name: string, classes: Classes): Classes {
  return Object.fromEntries(Object.entries(classes).map(([short, value]) => [`${name}.${short}`, value]));
}

/** By short name: FlowerDocs publishes few of its packages, so any under com.flower.docs will do. */
export const FLOWERDOCS_CLASSES: Classes = {
  ...classesIn(builders),
  ...classesIn(components),
  ...classesIn(definitions),
  ...classesIn(search),
  ...ENUMS,
  DocumentFile,
  Id,
  Ids,
  Tag,
  Tags,
  RuleUtil,
  ComponentHelper: RuleUtil,
  TagHelper: RuleUtil,
  InternalFeatures,
  ExceptionBuilder: exceptions.ExceptionBuilder,
  FunctionalException: exceptions.FunctionalException,
  TechnicalException: exceptions.TechnicalException,
  FunctionalErrorCode: exceptions.FunctionalErrorCode,
  TechnicalErrorCode: exceptions.TechnicalErrorCode,
  AuthenticatedUser,
  JWTTokenHelper,
};

export const JAVA_CLASSES: Classes = {
  ...inPackage('java.lang', {
    ...classesIn(lang),
    String: JavaString,
    Boolean,
    Math,
    Exception: exceptions.Exception,
    RuntimeException: exceptions.RuntimeException,
    IllegalArgumentException: exceptions.IllegalArgumentException,
    IllegalStateException: exceptions.IllegalStateException,
    NumberFormatException: exceptions.NumberFormatException,
  }),
  ...inPackage('java.util', {
    ArrayList: collections.ArrayList,
    LinkedList: collections.ArrayList,
    HashSet: collections.HashSet,
    LinkedHashSet: collections.HashSet,
    HashMap: collections.HashMap,
    LinkedHashMap: collections.HashMap,
    List: collections.JavaList,
    Set: collections.JavaSet,
    Map: collections.JavaMap,
    Arrays: collections.Arrays,
    Collections: collections.Collections,
    Base64,
    Date,
    Locale,
    TimeZone,
    UUID,
  }),
  'java.util.stream.Collectors': collections.Collectors,
  'java.text.SimpleDateFormat': SimpleDateFormat,
  'java.time.Duration': Duration,
  ...inPackage('java.nio.charset', { Charset, StandardCharsets }),
  ...inPackage('java.io', {
    ByteArrayInputStream: io.ByteArrayInputStream,
    ByteArrayOutputStream: io.ByteArrayOutputStream,
    OutputStreamWriter: io.OutputStreamWriter,
  }),
  ...inPackage('java.net', { URI, URLDecoder, URLEncoder }),
  ...inPackage('java.net.http', { HttpClient, HttpRequest, HttpResponse }),
  ...inPackage('javax', {
    'net.ssl.SSLContext': SSLContext,
    'activation.DataHandler': io.DataHandler,
    'mail.util.ByteArrayDataSource': io.DataHandler,
  }),
  ...inPackage('jakarta', {
    'activation.DataHandler': io.DataHandler,
    'mail.util.ByteArrayDataSource': io.DataHandler,
  }),
  ...inPackage('com.google.common.collect', {
    Lists: collections.Lists,
    Sets: collections.Sets,
    Maps: collections.Maps,
  }),
  'com.fasterxml.jackson.databind.ObjectMapper': ObjectMapper,
  'org.apache.commons.io.IOUtils': io.IOUtils,
};
