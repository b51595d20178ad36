// For the linters and editors. The generated package has the tables themselves.

export const GLYPHS: string;
export const LOOK_ALIKES: string;
export const COMPOSED: string;
export const PLAIN: string;
export const ICONS: Readonly<Record<string, string>>;
