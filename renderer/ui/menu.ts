export interface MenuItem {
  label: string;
  keys?: string;
  startsGroup?: boolean;
  run(): unknown;
}
