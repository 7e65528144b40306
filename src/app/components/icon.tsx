import add from '@fluentui/svg-icons/icons/add_20_regular.svg?raw';
import app from '@fluentui/svg-icons/icons/app_generic_20_regular.svg?raw';
import archive from '@fluentui/svg-icons/icons/archive_20_regular.svg?raw';
import drop from '@fluentui/svg-icons/icons/arrow_download_20_regular.svg?raw';
import back from '@fluentui/svg-icons/icons/arrow_left_20_regular.svg?raw';
import attach from '@fluentui/svg-icons/icons/attach_20_regular.svg?raw';
import bundle from '@fluentui/svg-icons/icons/box_20_regular.svg?raw';
import braces from '@fluentui/svg-icons/icons/braces_20_regular.svg?raw';
import certificate from '@fluentui/svg-icons/icons/certificate_20_regular.svg?raw';
import chat from '@fluentui/svg-icons/icons/chat_20_regular.svg?raw';
import check from '@fluentui/svg-icons/icons/checkmark_20_regular.svg?raw';
import ok from '@fluentui/svg-icons/icons/checkmark_circle_20_regular.svg?raw';
import down from '@fluentui/svg-icons/icons/chevron_down_20_regular.svg?raw';
import left from '@fluentui/svg-icons/icons/chevron_left_20_regular.svg?raw';
import right from '@fluentui/svg-icons/icons/chevron_right_20_regular.svg?raw';
import clipboard from '@fluentui/svg-icons/icons/clipboard_20_regular.svg?raw';
import paste from '@fluentui/svg-icons/icons/clipboard_paste_20_regular.svg?raw';
import cloud from '@fluentui/svg-icons/icons/cloud_20_regular.svg?raw';
import code from '@fluentui/svg-icons/icons/code_20_regular.svg?raw';
import collections from '@fluentui/svg-icons/icons/collections_add_20_regular.svg?raw';
import copy from '@fluentui/svg-icons/icons/copy_20_regular.svg?raw';
import forget from '@fluentui/svg-icons/icons/delete_20_regular.svg?raw';
import dismiss from '@fluentui/svg-icons/icons/dismiss_20_regular.svg?raw';
import file from '@fluentui/svg-icons/icons/document_20_regular.svg?raw';
import files from '@fluentui/svg-icons/icons/document_multiple_20_regular.svg?raw';
import extract from '@fluentui/svg-icons/icons/document_text_extract_20_regular.svg?raw';
import edit from '@fluentui/svg-icons/icons/edit_20_regular.svg?raw';
import failed from '@fluentui/svg-icons/icons/error_circle_20_regular.svg?raw';
import folder from '@fluentui/svg-icons/icons/folder_20_regular.svg?raw';
import folderAdd from '@fluentui/svg-icons/icons/folder_add_20_regular.svg?raw';
import folderOpen from '@fluentui/svg-icons/icons/folder_open_20_regular.svg?raw';
import legal from '@fluentui/svg-icons/icons/gavel_20_regular.svg?raw';
import web from '@fluentui/svg-icons/icons/globe_20_regular.svg?raw';
import drive from '@fluentui/svg-icons/icons/hard_drive_20_regular.svg?raw';
import health from '@fluentui/svg-icons/icons/heart_pulse_20_regular.svg?raw';
import history from '@fluentui/svg-icons/icons/history_20_regular.svg?raw';
import picture from '@fluentui/svg-icons/icons/image_20_regular.svg?raw';
import info from '@fluentui/svg-icons/icons/info_20_regular.svg?raw';
import keyboard from '@fluentui/svg-icons/icons/keyboard_20_regular.svg?raw';
import link from '@fluentui/svg-icons/icons/link_20_regular.svg?raw';
import lock from '@fluentui/svg-icons/icons/lock_closed_20_regular.svg?raw';
import more from '@fluentui/svg-icons/icons/more_horizontal_20_regular.svg?raw';
import rail from '@fluentui/svg-icons/icons/navigation_20_regular.svg?raw';
import snippet from '@fluentui/svg-icons/icons/note_20_regular.svg?raw';
import open from '@fluentui/svg-icons/icons/open_20_regular.svg?raw';
import options from '@fluentui/svg-icons/icons/options_20_regular.svg?raw';
import paint from '@fluentui/svg-icons/icons/paint_brush_20_regular.svg?raw';
import pause from '@fluentui/svg-icons/icons/pause_20_regular.svg?raw';
import person from '@fluentui/svg-icons/icons/person_20_regular.svg?raw';
import pin from '@fluentui/svg-icons/icons/pin_20_regular.svg?raw';
import unpin from '@fluentui/svg-icons/icons/pin_off_20_regular.svg?raw';
import play from '@fluentui/svg-icons/icons/play_20_regular.svg?raw';
import plug from '@fluentui/svg-icons/icons/plug_connected_20_regular.svg?raw';
import power from '@fluentui/svg-icons/icons/power_20_regular.svg?raw';
import save from '@fluentui/svg-icons/icons/save_20_regular.svg?raw';
import saveEdit from '@fluentui/svg-icons/icons/save_edit_20_regular.svg?raw';
import scanText from '@fluentui/svg-icons/icons/scan_text_20_regular.svg?raw';
import screenshot from '@fluentui/svg-icons/icons/screenshot_20_regular.svg?raw';
import search from '@fluentui/svg-icons/icons/search_20_regular.svg?raw';
import send from '@fluentui/svg-icons/icons/send_20_regular.svg?raw';
import settings from '@fluentui/svg-icons/icons/settings_20_regular.svg?raw';
import shield from '@fluentui/svg-icons/icons/shield_20_regular.svg?raw';
import stop from '@fluentui/svg-icons/icons/stop_20_regular.svg?raw';
import table from '@fluentui/svg-icons/icons/table_20_regular.svg?raw';
import tag from '@fluentui/svg-icons/icons/tag_20_regular.svg?raw';
import logs from '@fluentui/svg-icons/icons/text_bullet_list_square_20_regular.svg?raw';
import text from '@fluentui/svg-icons/icons/text_description_20_regular.svg?raw';
import queue from '@fluentui/svg-icons/icons/text_number_list_ltr_20_regular.svg?raw';
import plain from '@fluentui/svg-icons/icons/text_t_20_regular.svg?raw';
import warning from '@fluentui/svg-icons/icons/warning_20_regular.svg?raw';
import window from '@fluentui/svg-icons/icons/window_20_regular.svg?raw';
import type { JSX } from 'solid-js';

const icons = {
  add,
  app,
  archive,
  attach,
  back,
  braces,
  bundle,
  certificate,
  chat,
  check,
  clipboard,
  cloud,
  code,
  collections,
  copy,
  dismiss,
  down,
  drive,
  drop,
  edit,
  extract,
  failed,
  file,
  files,
  folder,
  folder_add: folderAdd,
  folder_open: folderOpen,
  forget,
  health,
  history,
  info,
  keyboard,
  left,
  legal,
  link,
  lock,
  logs,
  more,
  ok,
  open,
  options,
  paint,
  paste,
  pause,
  person,
  picture,
  pin,
  plain,
  play,
  plug,
  power,
  queue,
  rail,
  right,
  save,
  save_edit: saveEdit,
  scan_text: scanText,
  screenshot,
  search,
  send,
  settings,
  shield,
  snippet,
  stop,
  table,
  tag,
  text,
  unpin,
  warning,
  web,
  window,
};

export type IconName = keyof typeof icons;

export function Icon(props: { name: IconName }): JSX.Element {
  // The markup is one of the bundled icons, never anything from a clip.
  return <span class="icon" aria-hidden="true" innerHTML={icons[props.name]} />;
}
