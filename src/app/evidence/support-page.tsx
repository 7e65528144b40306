import type { JSX } from 'solid-js';
import { plural } from '#core/text/measures.ts';
import type { Hub } from '../connection/hub.ts';
import { Form } from '../settings/form.tsx';
import { BundleForm } from './bundle-form.tsx';
import { Task } from './task.tsx';

const maxShown = 20;

export function SupportPage(props: { hub: Hub }): JSX.Element {
  const { call } = props.hub;
  return (
    <>
      <BundleForm hub={props.hub} />
      <Task
        label="Logs"
        hint="All components on one page, with filters."
        button="View"
        run={async (options) => (await call('support.logs', { announce: true }, options)).files}
      />
      <Task
        label="Saved files"
        hint="Checks the archive, and each file against its record."
        button="Verify"
        run={async (options) => {
          const { records, files, differences } = await call('support.verify', {}, options);
          if (differences.length === 0)
            return [`Intact: ${plural(records, 'record')} and ${plural(files, 'file')}.`];
          throw new Error(
            [`${plural(differences.length, 'difference')}:`, ...differences.slice(0, maxShown)].join('\n'),
          );
        }}
      />
      <Form hub={props.hub} page="support" />
    </>
  );
}
