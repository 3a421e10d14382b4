export interface InspectOptions {
  class?: string;
  method?: string;
  verbose?: true;
  graph?: true;
  api?: true;
  list?: true;
  names?: true;
  diff?: string;
  json?: true;
}
