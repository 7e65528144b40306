// Model-written snips: for each language an article, a chat, a menu and an order with Latin names in it.
import { escapeHtml } from '#core/text/html.ts';

const latin = ['Noto Sans', 'Noto Serif', 'Liberation Sans', 'Liberation Serif', 'Open Sans', 'Roboto'];

const languages = {
  ara: {
    fonts: ['Noto Sans Arabic', 'Noto Naskh Arabic', 'DejaVu Sans'],
    texts: [
      'قطار جديد إلى الساحل\nأعلنت وزارة النقل أن الخط الجديد سيبدأ العمل في فصل الربيع، وأن الرحلة ستستغرق ساعتين فقط. ويتوقع الخبراء زيادة كبيرة في عدد السياح خلال الصيف.',
      'أين وضعت مفاتيح السيارة؟\nتركتها على الطاولة قرب الباب.\nشكرا، سأعود قبل المساء.',
      'رسالة جديدة\nالبريد الوارد\nتغيير كلمة المرور\nالخصوصية والأمان\nتسجيل الخروج',
      'رقم الفاتورة 583104\nالسعر بعد الخصم 375 درهم\nافتح الرابط في متصفح Firefox ثم أدخل الرمز\nيصل الطرد خلال 3 أيام عمل',
    ],
  },
  chi_sim: {
    fonts: ['Noto Sans CJK SC', 'Noto Serif CJK SC', 'WenQuanYi Micro Hei'],
    texts: [
      '沿海铁路明年春天通车\n交通部门表示，新线路全长一百八十公里，沿途设有七个车站。通车以后，从省城到海边只需两个小时，票价、班次将另行公布。',
      '你把车钥匙放在哪里了？\n就在门口的桌子上，旁边有一本《围城》。\n找到了！晚饭前回来。',
      '新建邮件\n收件箱\n修改密码\n隐私与安全\n退出登录',
      '发票号码：583104\n折后价格：375.50元（含运费）\n请用 Firefox 或 Chrome 打开链接\n杭州市西湖区文三路90号',
    ],
  },
  deu: {
    fonts: latin,
    texts: [
      'Neue Züge fahren an die Küste\nDas Ministerium kündigte an, dass die Strecke im Frühjahr öffnet. Für größere Gruppen gibt es ermäßigte Fahrkarten, Räder dürfen ebenfalls mit.',
      'Wo hast du die Schlüssel hingelegt?\nAuf den Tisch, gleich neben der Tür.\nSchön, ich bin um 18 Uhr zurück.',
      'Neue Nachricht\nEntwürfe\nPasswort ändern\nÜber dieses Gerät\nFenster schließen',
      'Rechnung Nr. 583104 vom 03.11.2026\nPreis nach Abzug: 375,50 €\nÖffnen Sie den Link in Firefox\nGoethestraße 9, 80336 München',
    ],
  },
  fra: {
    fonts: latin,
    texts: [
      "Un nouveau train vers la côte\nLe ministère a annoncé que la ligne ouvrirait dès le printemps. Les élus espèrent qu'elle attirera, chaque été, des milliers de voyageurs près des forêts.",
      "Où as-tu laissé les clés ?\nSur la table, à côté de l'entrée.\nÇa marche, je serai là vers 18 h.",
      'Nouveau message\nBoîte de réception\nÉléments envoyés\nConfidentialité et sécurité\nSe déconnecter',
      'Facture n° 583104 du 03/11/2026\nPrix après remise : 375,50 €\nOuvrez le reçu dans Firefox\n9, rue du Château, 25000 Besançon',
    ],
  },
  hin: {
    fonts: ['Noto Sans Devanagari', 'Noto Serif Devanagari', 'Lohit Devanagari'],
    texts: [
      'समुद्र तट तक नई रेल\nमंत्रालय ने बताया कि नई लाइन वसंत में शुरू होगी और यात्रा में केवल दो घंटे लगेंगे। जानकारों को गर्मियों में अधिक पर्यटकों के आने की उम्मीद है।',
      'गाड़ी की चाबी कहां रखी है?\nमेज पर, खिड़की के पास।\nधन्यवाद, मैं शाम तक लौटूंगा।',
      'नया संदेश\nभेजे गए पत्र\nपासवर्ड बदलें\nनिजता और सुरक्षा\nखाता बंद करें',
      'बिल संख्या 583104\nछूट के बाद कीमत 375 रुपये\nलिंक को Firefox में खोलें\nस्टेशन रोड, जयपुर 302006',
    ],
  },
  jpn: {
    fonts: ['Noto Sans CJK JP', 'Noto Serif CJK JP', 'IPAGothic'],
    texts: [
      '海沿いの新路線が春に開業\n鉄道会社によると、新しい路線には七つの駅ができ、海まで二時間で行けるようになります。チケットはウェブサイトで販売される予定です。',
      '車のかぎはどこに置きましたか？\n玄関のテーブルの上にあります。\nありがとう、夕方までに戻ります。',
      '新規メッセージ\n受信トレイ\nパスワードを変更\nプライバシーと安全\nログアウト',
      '請求書番号：583104\n割引後の価格：3,750円（送料込み）\nリンクを Firefox で開いてください\n大阪市北区梅田3丁目1番9号',
    ],
  },
  kor: {
    fonts: ['Noto Sans CJK KR', 'Noto Serif CJK KR', 'NanumGothic'],
    texts: [
      '해안 철도 내년 봄 개통\n교통 당국은 새 노선에 일곱 개의 역이 생기며 바다까지 두 시간이면 갈 수 있다고 밝혔다. 여름에는 관광객이 크게 늘어날 것으로 보인다.',
      '자동차 열쇠 어디에 뒀어요?\n현관 옆 탁자 위에 있어요.\n고마워요, 저녁 전에 돌아올게요.',
      '새 메시지\n받은 편지함\n비밀번호 변경\n개인 정보 보호\n로그아웃',
      '청구서 번호: 583104\n할인 후 가격: 37,500원\n링크를 Firefox 브라우저에서 여세요\n부산광역시 해운대구 중동 90',
    ],
  },
  pol: {
    fonts: latin,
    texts: [
      'Nowy pociąg pojedzie nad morze\nMinisterstwo ogłosiło, że linia ruszy wiosną, a podróż potrwa dwie godziny. Mieszkańcy liczą na większą liczbę gości już we wrześniu.',
      'Gdzie położyłeś klucze?\nLeżą na stole, tuż przy drzwiach.\nDziękuję, wrócę późno, około 18.',
      'Nowa wiadomość\nWysłane\nZmień hasło\nPrywatność i bezpieczeństwo\nWyloguj się',
      'Faktura nr 583104 z 03.11.2026\nCena po zniżce: 375,50 zł\nOtwórz link w przeglądarce Firefox\nul. Żeromskiego 9, 90-502 Łódź',
    ],
  },
  rus: {
    fonts: latin,
    texts: [
      'К морю пойдёт новый поезд\nВ министерстве сообщили, что линия заработает в мае, а поездка займёт два часа. Эксперты ждут, что летом туристов станет ещё больше.',
      'Куда ты положил ключи?\nОни на столе, у самой двери.\nСпасибо, вернусь к 18 часам.',
      'Новое письмо\nВходящие\nСменить пароль\nЗащита и доступ\nЗакрыть окно',
      'Заказ № 583104 от 03.11.2026\nЦена со скидкой: 3 750,50 руб.\nОткройте ссылку в Firefox или Google Chrome\nВопросы: help@example.org, с 9 до 18',
    ],
  },
  spa: {
    fonts: latin,
    texts: [
      'Un tren nuevo llegará a la costa\nEl ministerio anunció que la línea abrirá el próximo año. Según los técnicos, el viaje durará dos horas y habrá más servicios por la mañana.',
      '¿Dónde dejaste las llaves?\nEstán ahí, junto al buzón.\n¡Qué bien! Volveré a las 18.',
      'Mensaje nuevo\nÚltimos envíos\nCambiar la contraseña\nÁrea de privacidad\nCerrar sesión',
      'Factura 583104 del 03/11/2026\nPrecio con descuento: 375,50 €\nÁbrala en Firefox o en Chrome\nCalle de Ibáñez 9, 29005 Málaga',
    ],
  },
  vie: {
    fonts: latin,
    texts: [
      'Tuyến tàu mới ra biển\nBộ Giao thông cho biết tuyến đường sẽ hoạt động vào mùa xuân và chuyến đi chỉ mất hai giờ. Các chuyên gia dự đoán lượng du khách sẽ tăng mạnh.',
      'Anh để chìa khóa ở đâu?\nỞ trên bàn, ngay cạnh cửa.\nCảm ơn, em sẽ về trước bữa tối.',
      'Thư mới\nHộp thư đến\nĐổi mật khẩu\nQuyền riêng tư\nĐăng xuất',
      'Hóa đơn số 583104\nGiá sau khi giảm: 375.000 đồng\nHãy mở liên kết bằng Firefox\n9 đường Nguyễn Huệ, Đà Nẵng',
    ],
  },
};

const themes = [
  ['#fff', '#111'],
  ['#202124', '#e8eaed'],
  ['#eef3fb', '#1c3557'],
];

export const languageCodes = Object.keys(languages);

/** Each of a language's texts in three of its fonts. */
export function* languageSnips(code, { pick }, texts = languages[code].texts) {
  const { fonts } = languages[code];
  for (let index = 0; index < texts.length * 3; index++) {
    const [background, colour] = pick(themes);
    const font = `${pick([14, 15, 16, 18])}px/1.6 "${fonts[index % fonts.length]}", "Noto Sans"`;
    const style = `display:inline-block;padding:12px;max-width:32em;white-space:pre-wrap;background:${background};color:${colour};font:${font}`;
    yield {
      name: `snip-${index}`,
      scale: pick([1, 1, 1.5, 2]),
      html: `<div dir=auto style='${style}'>${escapeHtml(texts[Math.floor(index / 3)])}</div>`,
    };
  }
}
