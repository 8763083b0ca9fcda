// The two libraries that a page loads as plain scripts.
declare const vis: any;
declare const Plotly: any;
