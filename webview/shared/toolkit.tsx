// The toolkit is no longer maintained, so this is the only file that knows it.
import {
  VSCodeButton,
  VSCodeCheckbox,
  VSCodeDropdown,
  VSCodeOption,
  VSCodePanels,
  VSCodePanelTab,
  VSCodePanelView,
  VSCodeProgressRing,
  VSCodeTextField,
} from '@vscode/webview-ui-toolkit/react';
import { useId, type KeyboardEvent, type ReactNode } from 'react';
import { Icon } from './icon';

export interface Choice<T extends string> {
  value: T;
  label: string;
}

export function Button(props: {
  children: ReactNode;
  onClick: () => void;
  icon?: string;
  primary?: boolean;
  disabled?: boolean;
}) {
  return (
    <VSCodeButton
      appearance={props.primary ? 'primary' : 'secondary'}
      disabled={props.disabled ?? false}
      onClick={props.disabled ? undefined : props.onClick}
    >
      {props.icon && <span slot="start" aria-hidden className={`codicon codicon-${props.icon}`} />}
      {props.children}
    </VSCodeButton>
  );
}

export function IconButton(props: { icon: string; label: string; onClick: () => void; disabled?: boolean }) {
  // The toolkit hands the label on to the button within, and leaves it on the host too, which then needs a role.
  return (
    <VSCodeButton
      appearance="icon"
      role="group"
      aria-label={props.label}
      title={props.label}
      disabled={props.disabled ?? false}
      onClick={props.disabled ? undefined : props.onClick}
    >
      <Icon name={props.icon} />
    </VSCodeButton>
  );
}

export function Checkbox(props: { children: ReactNode; checked: boolean; onChange: (checked: boolean) => void }) {
  const changed = (event: { target: unknown }) => {
    const { checked } = event.target as HTMLInputElement;
    if (checked !== props.checked) props.onChange(checked);
  };
  return (
    <VSCodeCheckbox checked={props.checked} onChange={changed}>
      {props.children}
    </VSCodeCheckbox>
  );
}

export function Dropdown<T extends string>(props: {
  label: string;
  choices: readonly Choice<T>[];
  value: T;
  onChange: (value: T) => void;
}) {
  return (
    <VSCodeDropdown
      aria-label={props.label}
      value={props.value}
      onChange={(event) => props.onChange((event.target as HTMLSelectElement).value as T)}
    >
      {props.choices.map(({ value, label }) => (
        <VSCodeOption key={value} value={value}>
          {label}
        </VSCodeOption>
      ))}
    </VSCodeDropdown>
  );
}

/** The label is for screen readers, and stands in the field until the user types. */
export function TextField(props: {
  label: string;
  value: string;
  onChange: (value: string) => void;
  icon?: string;
  onKeyDown?: (event: KeyboardEvent) => void;
}) {
  return (
    <VSCodeTextField
      className="text-field"
      placeholder={props.label}
      value={props.value}
      onInput={(event) => props.onChange((event.target as HTMLInputElement).value)}
      onKeyDown={props.onKeyDown}
    >
      {props.label}
      {props.icon && <span slot="start" aria-hidden className={`codicon codicon-${props.icon}`} />}
    </VSCodeTextField>
  );
}

/** `children` is the content of the active tab. */
export function Tabs<T extends string>(props: {
  label: string;
  tabs: readonly Choice<T>[];
  active: T;
  onChange: (value: T) => void;
  children: ReactNode;
}) {
  const prefix = useId();
  const changed = (event: { target: unknown; currentTarget: unknown }) => {
    // Controls within a tab send the same event.
    if (event.target !== event.currentTarget) return;
    const tab = props.tabs.find(({ value }) => prefix + value === (event.target as { activeid: string }).activeid);
    if (tab && tab.value !== props.active) props.onChange(tab.value);
  };
  return (
    <VSCodePanels
      className="tabs"
      role="region"
      aria-label={props.label}
      activeid={prefix + props.active}
      onChange={changed}
    >
      {props.tabs.map(({ value, label }) => (
        <VSCodePanelTab key={value} id={prefix + value}>
          {label}
        </VSCodePanelTab>
      ))}
      {props.tabs.map(({ value }) => (
        <VSCodePanelView key={value} id={`${prefix + value}-view`}>
          {value === props.active && props.children}
        </VSCodePanelView>
      ))}
    </VSCodePanels>
  );
}

export function Spinner({ label }: { label: string }) {
  return (
    <div className="spinner" role="status">
      <VSCodeProgressRing aria-hidden />
      {label}
    </div>
  );
}
