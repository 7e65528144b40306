import app from '@fluentui/svg-icons/icons/app_generic_20_regular.svg?raw';
import clipboard from '@fluentui/svg-icons/icons/clipboard_20_regular.svg?raw';
import collections from '@fluentui/svg-icons/icons/collections_add_20_regular.svg?raw';
import dismiss from '@fluentui/svg-icons/icons/dismiss_20_regular.svg?raw';
import file from '@fluentui/svg-icons/icons/document_20_regular.svg?raw';
import files from '@fluentui/svg-icons/icons/document_multiple_20_regular.svg?raw';
import folder from '@fluentui/svg-icons/icons/folder_20_regular.svg?raw';
import folderOpen from '@fluentui/svg-icons/icons/folder_open_20_regular.svg?raw';
import web from '@fluentui/svg-icons/icons/globe_20_regular.svg?raw';
import picture from '@fluentui/svg-icons/icons/image_20_regular.svg?raw';
import link from '@fluentui/svg-icons/icons/link_20_regular.svg?raw';
import pause from '@fluentui/svg-icons/icons/pause_20_regular.svg?raw';
import play from '@fluentui/svg-icons/icons/play_20_regular.svg?raw';
import power from '@fluentui/svg-icons/icons/power_20_regular.svg?raw';
import save from '@fluentui/svg-icons/icons/save_20_regular.svg?raw';
import saveEdit from '@fluentui/svg-icons/icons/save_edit_20_regular.svg?raw';
import scanText from '@fluentui/svg-icons/icons/scan_text_20_regular.svg?raw';
import screenshot from '@fluentui/svg-icons/icons/screenshot_20_regular.svg?raw';
import search from '@fluentui/svg-icons/icons/search_20_regular.svg?raw';
import shield from '@fluentui/svg-icons/icons/shield_20_regular.svg?raw';
import table from '@fluentui/svg-icons/icons/table_20_regular.svg?raw';
import text from '@fluentui/svg-icons/icons/text_description_20_regular.svg?raw';
import warning from '@fluentui/svg-icons/icons/warning_20_regular.svg?raw';
import type { JSX } from 'solid-js';

const icons = {
  collections,
  save_edit: saveEdit,
  app,
  clipboard,
  dismiss,
  file,
  files,
  folder,
  folder_open: folderOpen,
  link,
  pause,
  picture,
  play,
  power,
  save,
  scan_text: scanText,
  screenshot,
  search,
  shield,
  table,
  text,
  warning,
  web,
};

export type IconName = keyof typeof icons;

export function Icon(props: { name: IconName }): JSX.Element {
  // The markup is one of the bundled icons, never anything from a clip.
  return <span class="icon" aria-hidden="true" innerHTML={icons[props.name]} />;
}
