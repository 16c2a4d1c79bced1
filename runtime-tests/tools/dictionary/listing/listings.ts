import { importDictionary, printSchema } from '../../../../src/dictionary.js';
import { itemsOf } from '../items.js';

/** The dictionary that each listing below shows. */
export const items = {
  '@ID': 'D^0^^Order^10R^S',
  ORDERED: 'D^1^D4/^Ordered^11R^S',
  SKU: 'D^2^^Product^10L^M^ORDER_LINES',
  PRICE_BEFORE_DISCOUNT: 'D^3^MD25,$Z^Price before discount^8R^M^ORDER_LINES',
  QUANTITY_TAKEN: 'D^12^MD0^Taken^4R^M',
  TITLE: "I^TRANS(PRODUCTS,SKU,1,'X')^^Title^30T^M",
  ORDER_LINES: 'PH^QUANTITY_TAKEN SKU PRICE_BEFORE_DISCOUNT',
};

export const expectedModule = printSchema(importDictionary(itemsOf(items), { guess: true }), { name: 'orders' });

export const qm = `LIST DICT ORDERS                                                         Page 1
@ID.........  TYPE  LOC...........  CONV..  NAME........  FORMAT  S/M  ASSOC...
@ID           D     0                       Order         10R     S
ORDERED       D     1               D4/     Ordered       11R     S
SKU           D     2                       Product       10L     M    ORDER_LI
                                                                       NES
PRICE_BEFORE  D     3               MD25,$  Price before  8R      M    ORDER_LI
_DISCOUNT                           Z        discount                  NES
\x1b[24;1H\x1b[KAction (Abort/Quit/Next/Suppress pagination): \x1b[H\x1b[2JLIST DICT ORDERS            Page 2
@ID.........  TYPE  LOC...........  CONV..  NAME........  FORMAT  S/M  ASSOC...
QUANTITY_TAK  D     12              MD0     Taken         4R      M
EN
TITLE         I     TRANS(PRODUCTS          Title         30T     M
                    ,SKU,1,'X')
ORDER_LINES   PH    QUANTITY_TAKEN
                    SKU
                    PRICE_BEFORE_D
                    ISCOUNT

7 record(s) listed
`;

const universeTop = (page: number): string => `DICT ORDERS    10:15:02am  20 May 2022  Page    ${page}

               Type &
Field......... Field. Field........ Conversion.. Column......... Output Depth &
Name.......... Number Definition... Code........ Heading........ Format Assoc..
`;

export const universe = `>LIST DICT ORDERS
${universeTop(1)}
@ID            D    0                            Order           10R    S
ORDERED        D    1               D4/          Ordered         11R    S
SKU            D    2                            Product         10L    M ORDER
                                                                          _LINE
                                                                          S
PRICE_BEFORE_D D    3               MD25,$Z      Price before    8R     M ORDER
Press any key to continue...
\f${universeTop(2)}
ISCOUNT                                          discount                 _LINE
                                                                          S
QUANTITY_TAKEN D   12               MD0          Taken           4R     M
TITLE          I      TRANS(PRODUCT              Title           30T    M
                      S,SKU,1,'X')
ORDER_LINES    PH     QUANTITY_TAKE
                      N SKU
                      PRICE_BEFORE_
                      DISCOUNT

7 records listed.
>`;

const unidataTop = (page: number): string =>
  `LIST DICT ORDERS BY TYP BY @ID TYP LOC CONV NAME FORMAT SM ASSOC 11:49:02 May 20
 2022 ${page}
@ID............ TYP LOC.......... CONV NAME........... FORMAT SM ASSOC.....
`;

export const unidata = `${unidataTop(1)}
@ID             D               0      Order           10R    S
ORDERED         D               1 D4/  Ordered         11R    S
PRICE_BEFORE_DI D               3 MD25 Price before di 8R     MV ORDER_LINE
SCOUNT                            ,$Z  scount                    S
QUANTITY_TAKEN  D              12 MD0  Taken           4R     MV
Enter <New line> to continue...
${unidataTop(2)}
SKU             D               2      Product         10L    MV ORDER_LINE
                                                                 S
TITLE           V   TRANS(PRODUCT      Title           30T    MV
                    S,SKU,1,'X')
ORDER_LINES     PH  QUANTITY_TAKE
                    N SKU PRICE_B
                    EFORE_DISCOUN
                    T
7 records listed
:`;

export const csv = `@ID,TYPE,LOC,CONV,NAME,FORMAT,S/M,ASSOC
@ID,D,0,,Order,10R,S,
ORDERED,D,1,D4/,Ordered,11R,S,
SKU,D,2,,Product,10L,M,ORDER_LINES
PRICE_BEFORE_DISCOUNT,D,3,"MD25,$Z",Price before discount,8R,M,ORDER_LINES
QUANTITY_TAKEN,D,12,MD0,Taken,4R,M,
TITLE,I,"TRANS(PRODUCTS,SKU,1,'X')",,Title,30T,M,
ORDER_LINES,PH,QUANTITY_TAKEN SKU PRICE_BEFORE_DISCOUNT,,,,,
`;

export const tsv = [
  'Field Name|Type & Field Number|Field Definition|Conversion Code|Column Heading|Output Format|Depth & Assoc|Owner',
  "'@ID|D 0|||Order|10R|S|Sales",
  'ORDERED|D 1||D4/|Ordered|11R|S|',
  'SKU|D 2|||Product|10L|M ORDER_LINES|',
  'PRICE_BEFORE_DISCOUNT|D 3||MD25,$Z|"Price before\ndiscount"|8R|M ORDER_LINES|',
  'QUANTITY_TAKEN|D 12||MD0|Taken|4R|M|',
  "TITLE|I|TRANS(PRODUCTS,SKU,1,'X')||Title|30T|M|",
  'ORDER_LINES|PH|QUANTITY_TAKEN SKU PRICE_BEFORE_DISCOUNT|||||',
]
  .join('\n')
  .replaceAll('|', '\t');

export const listings = { qm, universe, unidata, csv, tsv };

/** A listing as QM prints it, from the cells of each line. */
export function qmListing(count: number, ...lines: string[][]): string {
  const widths = [12, 4, 14, 6, 12, 6, 3, 8];
  const headings = '@ID.........  TYPE  LOC...........  CONV..  NAME........  FORMAT  S/M  ASSOC...';
  const rows = lines.map((cells) => widths.map((width, index) => (cells[index] ?? '').padEnd(width)).join('  '));
  return [headings, ...rows, `${count} record(s) listed`].join('\n');
}
