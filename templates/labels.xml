<?xml version="1.0" encoding="UTF-8"?>
<!-- 21 labels of 63.5 × 38.1 mm on A4. Rows fill one column after another. -->
<document title="Address labels" lang="en-GB" font-size="11" line-height="1.2"
          xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" xsi:noNamespaceSchemaLocation="../schema/fanfold.xsd">
  <data sample="../samples/addresses.csv"/>
  <section size="A4" margin="15.1mm 7.25mm" column-count="3" column-gap="2.5mm" column-fill="auto">
    <table columns="*" border-collapse="separate" role="presentation">
      {{TableStart:Address sort="Postcode"}}
      <row height="38.1mm">
        <!-- Take the border off to print on cut sheets. -->
        <cell padding="3mm 5mm" vertical-align="middle" text-fit="shrink" border="0.25 solid #d9dee3" border-radius="2mm">
          <p font-weight="bold">{{Name}}</p>
          <p>{{Address1}}</p>
          <p>{{Address2}}</p>
          <p>{{City}}</p>
          <p letter-spacing="0.5">{{Postcode}}</p>
        </cell>
      </row>
      {{TableEnd:Address}}
    </table>
  </section>
</document>
