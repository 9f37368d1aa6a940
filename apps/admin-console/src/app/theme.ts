import { createTheme, type CSSVariablesResolver } from '@mantine/core';

const closeButtonProps = { 'aria-label': 'Close' };
const pickers = { defaultProps: { checkIconPosition: 'right', nothingFoundMessage: 'Nothing found' } };

export const theme = createTheme({
  primaryColor: 'sepal',
  primaryShade: 7,
  // prettier-ignore
  colors: {
    sepal: ['#eef8f4', '#dcf0e8', '#b5e2d1', '#8bd3b9', '#5fc2a0', '#34a783', '#1f8a6c', '#15735b', '#105e4b', '#0b4a3b'],
    dark: ['#dfe3e2', '#bcc3c1', '#9ba4a1', '#727b78', '#39403e', '#2d3332', '#222726', '#191d1c', '#141716', '#0f1211'],
    red: ['#fef2f2', '#fde3e3', '#fbc6c6', '#f7a1a1', '#f27d7d', '#e65555', '#d63a3a', '#c02626', '#a31f1f', '#861b1b'],
  },
  fontFamily: '-apple-system, BlinkMacSystemFont, "Segoe UI", Inter, Roboto, "Noto Sans", Arial, sans-serif',
  fontSizes: { xs: '0.75rem', sm: '0.8125rem', md: '0.875rem', lg: '1rem', xl: '1.125rem' },
  headings: {
    fontWeight: '600',
    sizes: { h1: { fontSize: '1.25rem' }, h2: { fontSize: '0.9375rem' }, h3: { fontSize: '0.8125rem' } },
  },
  defaultRadius: 6,
  cursorType: 'pointer',
  respectReducedMotion: true,
  components: {
    ActionIcon: { defaultProps: { variant: 'subtle', color: 'gray' } },
    Anchor: { defaultProps: { inherit: true } },
    Text: { defaultProps: { size: 'sm' } },
    Tooltip: {
      defaultProps: { openDelay: 300, fz: 'xs', events: { hover: true, focus: true, touch: false } },
    },
    Menu: { defaultProps: { position: 'bottom-end', shadow: 'md' } },
    Popover: { defaultProps: { shadow: 'md' } },
    Modal: { defaultProps: { closeButtonProps } },
    Drawer: {
      defaultProps: { closeButtonProps, position: 'right', overlayProps: { backgroundOpacity: 0.35 } },
    },
    Notification: { defaultProps: { closeButtonProps, withBorder: true } },
    InputClearButton: { defaultProps: { 'aria-label': 'Clear' } },
    InputWrapper: { defaultProps: { inputWrapperOrder: ['label', 'input', 'description', 'error'] } },
    Select: pickers,
    MultiSelect: pickers,
    NumberInput: { defaultProps: { hideControls: true } },
    SegmentedControl: { styles: { label: { fontWeight: 500 } } },
    Switch: { defaultProps: { withThumbIndicator: false } },
    Tabs: { defaultProps: { keepMounted: false } },
  },
});

/** Mantine's own muted colours fall short of WCAG's contrast. */
export const cssVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--mantine-color-text': '#1b2220',
    '--mantine-color-dimmed': '#5b6663',
    '--mantine-color-placeholder': '#6b7572',
    '--mantine-color-error': '#c02626',
    '--sepal-line': '#e2e6e5',
    '--sepal-surface': '#f7f9f8',
    '--sepal-hover': '#eef2f0',
    '--sepal-warning': '#8a5300',
  },
  dark: {
    '--mantine-color-dimmed': '#9ba4a1',
    '--mantine-color-placeholder': '#8f9895',
    '--mantine-color-error': '#f27d7d',
    '--sepal-line': '#2d3332',
    '--sepal-surface': '#141716',
    '--sepal-hover': '#222726',
    '--sepal-warning': '#f3c969',
    '--mantine-color-sepal-light': '#123a2f',
    '--mantine-color-sepal-light-color': '#8bd3b9',
    '--mantine-color-red-light-color': '#f7a1a1',
  },
});
